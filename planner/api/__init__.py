"""What all of the REST API shares: routes, errors, signing in, fields and paging."""
