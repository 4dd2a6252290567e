"""From what the user wrote to what a solver takes: the model, its structure and loads, and the problem."""
