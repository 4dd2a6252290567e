"""One module for each kind of member that is not a plain prism. `equations.KINDS` lists them."""
