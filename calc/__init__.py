"""Pure Decimal calculations over the schema."""
