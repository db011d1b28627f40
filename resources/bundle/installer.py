"""Build dist/orcap-setup.exe on Linux, from the embeddable Python zip that is named."""

import shutil
import subprocess
import sys
from pathlib import Path

from orcap_app import __version__
from resources.bundle.windows_tree import HERE, ROOT, assemble

WORK, SETUP = ROOT / "build" / "installer", ROOT / "dist" / "orcap-setup.exe"


def removal(tree: Path) -> str:
    """NSIS that deletes each installed file by name, and a folder only once it is empty, so never a study."""
    lines = []
    for path in sorted(tree.rglob("*"), reverse=True):
        name = str(path.relative_to(tree)).replace("/", "\\").replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"')
    return "\n".join(lines) + "\n"


def main(arguments: list[str]) -> None:
    if len(arguments) != 1:
        sys.exit("usage: python run.py installer python-3.13.N-embed-amd64.zip")
    if not shutil.which("makensis"):
        sys.exit("NSIS is not installed. On Debian or Ubuntu: sudo apt-get install nsis")
    shutil.rmtree(WORK, ignore_errors=True)
    assemble(Path(arguments[0]), tree := WORK / "tree")
    (WORK / "removal.nsh").write_text(removal(tree), encoding="utf-8-sig")
    size = sum(path.stat().st_size for path in tree.rglob("*") if path.is_file())
    values = {"VERSION": __version__, "WORK": WORK, "SETUP": SETUP, "KILOBYTES": size // 1024}
    SETUP.parent.mkdir(exist_ok=True)
    subprocess.run(
        ["makensis", "-V2", "-WX", *(f"-D{k}={v}" for k, v in values.items()), HERE / "orcap.nsi"], check=True
    )
    print(
        f"Built {SETUP}: {SETUP.stat().st_size / 1e6:.0f} MB, and {size / 1e6:.0f} MB once installed. It is not signed."
    )


if __name__ == "__main__":
    main(sys.argv[1:])
