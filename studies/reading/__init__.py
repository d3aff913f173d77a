"""The one reading layer: text, documents, tables, quantities and names as people type and save them."""
