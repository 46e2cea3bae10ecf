"""Enlarge images with triangle meshes that keep edges sharp."""
