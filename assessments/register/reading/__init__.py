"""An approval on paper, read from a request, a form or a table. It needs no database."""
