"""`python -m highway_verify`."""

from highway_verify.cli.main import main

if __name__ == "__main__":
    main()
