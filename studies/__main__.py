"""``python -m crankpress.studies``, for where the ``crankpress`` command is not on the path."""

from crankpress.studies.cli import main

if __name__ == "__main__":
    main()
