"""The Learn page: the lessons, and the player that shows them."""
