"""A second reading, by a small linear model, of what the rules leave unread."""
