"""Colour: how users write it, how different two colours look, profiles, and a picture's background."""
