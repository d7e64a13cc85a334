"""What stands behind the names that `regolario` declares. Import them from there."""
