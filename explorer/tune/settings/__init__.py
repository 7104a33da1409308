"""What can be chosen on Tune, and its text in links, saved work and commands. No Panel here."""
