"""From a surface back to pixels."""
