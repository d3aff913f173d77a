"""From a part to a press: what blanking, bending and drawing ask, and the press that suits them."""
