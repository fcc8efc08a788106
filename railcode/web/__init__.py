"""The HTTP API and the sales-desk page. Neither keeps any state between requests."""
