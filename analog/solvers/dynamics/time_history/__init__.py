"""Time history: the response to a record of ground acceleration."""
