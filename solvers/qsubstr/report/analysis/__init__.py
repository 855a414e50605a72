"""What the records show, as numbers, sentences and tables. Nothing here draws."""
