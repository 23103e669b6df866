"""What the API page needs beyond Sphinx's autodoc and viewcode."""

import sys

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx


def _skip_bare_field(_app: Sphinx, _kind: str, _name: str, member: object, *_: object) -> bool | None:
    """A named tuple's signature lists its fields already, and Python's own words for them say nothing."""
    return str(member.__doc__).startswith("Alias for field number") or None


def _point_to_definitions(_app: Sphinx, tree: nodes.document) -> None:
    """Give `predprey.pit.Parameters` a second anchor, and a source link, in the module that defines it.

    viewcode can follow such an import itself, but then all its links back from that module use the shorter name.
    """
    for signature in tree.findall(addnodes.desc_signature):
        module, name = signature.get("module"), signature.get("fullname", "")
        defined_in = getattr(getattr(sys.modules.get(module), name.partition(".")[0], None), "__module__", module)
        if defined_in != module:
            signature["module"] = defined_in
            signature["ids"].append(f"{defined_in}.{name}")


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", _point_to_definitions, priority=400)  # before viewcode
    if "sphinx.ext.autodoc" in app.config.extensions:
        app.setup_extension("sphinx.ext.autodoc")
        app.connect("autodoc-skip-member", _skip_bare_field)
