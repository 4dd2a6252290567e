"""Web pages: the report and the explore page."""
