"""Python on the page: fetching Pyodide for the site, and running a student's cells in it."""
