"""`python -m pierfe`."""

from pierfe.cli.main import main

main()
