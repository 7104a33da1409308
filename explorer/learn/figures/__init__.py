"""The figures of lessons whose parts and stepper together would be too long for one file."""
