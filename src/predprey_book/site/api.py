"""What the API page needs beyond Sphinx's autodoc and viewcode."""

from sphinx.application import Sphinx


def _skip_bare_field(_app: Sphinx, _kind: str, _name: str, member: object, *_: object) -> bool | None:
    """A named tuple's signature lists its fields already, and Python's own words for them say nothing."""
    return str(member.__doc__).startswith("Alias for field number") or None


def setup(app: Sphinx) -> None:
    if "sphinx.ext.autodoc" in app.config.extensions:
        app.setup_extension("sphinx.ext.autodoc")
        app.connect("autodoc-skip-member", _skip_bare_field)
