"""The Learn page: the player, and one small file a lesson."""
