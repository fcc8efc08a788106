"""The HTTP API and the sales-desk page, as one FastAPI application that keeps no user's state.

A request passes through `middleware` to a function in `routes`, which calls the library. The API,
under /v1/, returns the library's results as JSON or as files. The page's routes, under /desk/,
return HTML from templates/web. Slow jobs run in `workers`, and `problems` turns every error into a
response.

Read `app.py` first, and then `routes/codes.py`.
"""
