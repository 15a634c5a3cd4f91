"""What the words in headings and answers mean, in many languages."""
