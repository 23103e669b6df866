"""What the book makes of the Ricker model."""
