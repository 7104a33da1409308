"""What follows from the settings: the fit, its picture and the words about it."""
