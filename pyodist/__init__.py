"""Pins, fetches and verifies the part of the Pyodide distribution that the site hosts."""
