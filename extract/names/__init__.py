"""The funds, share classes and companies that a document names."""
