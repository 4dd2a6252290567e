"""`python -m analog`"""

from analog.cli import main

main()
