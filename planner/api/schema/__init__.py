"""The OpenAPI schema: what any view tells of itself, and the exact shapes that are added to that, app by app."""
