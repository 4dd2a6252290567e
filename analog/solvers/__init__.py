"""The circuit and its reference, direct stiffness; and a folder for each further analysis, by both."""
