"""The modules that have moved. Each can still be imported under its old name."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

#: Each old name, and the module that holds its contents.
MOVES = {
    f"conemetric.{old}": f"conemetric.{new}"
    for old, new in {
        "evaluation.difference": "tools.difference",
        "evaluation.ellipse_columns": "files.ellipse_columns",
        "evaluation.table_files": "files.tables",
        "evaluation.table_numbers": "files.cells",
        "evaluation.table_text": "files.text",
        "evaluation.table_workbook": "files.workbook",
        "evaluation.user_files": "files.ellipses",
        "models.fisher_files": "models.metric_files",
        "plotting.channels_diagram": "plotting.drawings.channels_diagram",
        "plotting.eye": "plotting.drawings.eye",
        "plotting.fisher_overview": "plotting.drawings.fisher_overview",
        "plotting.fisher_stages": "plotting.drawings.fisher_stages",
        "plotting.pathways": "plotting.drawings.pathways",
        "plotting.retina": "plotting.drawings.retina",
        "plotting.still_life": "plotting.drawings.still_life",
    }.items()
}


class MovedModules:
    """An import hook that answers an old name with the very module that has the new one."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        """Take on the import of an old name, and of no other."""
        return ModuleSpec(name, self) if name in MOVES else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """Let Python make an empty module, for `exec_module` to replace."""

    def exec_module(self, module: ModuleType) -> None:
        """Put the moved module in the place of the empty one."""
        sys.modules[module.__name__] = import_module(MOVES[module.__name__])
