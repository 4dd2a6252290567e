"""The analog: sways, networks and their decks, and the two-stage and closed-loop solutions."""
