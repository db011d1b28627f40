"""Run by the installer: `add FOLDER` to the user's PATH, or `remove FOLDER`. NSIS would cut a long PATH short."""

import sys


def changed(path: str, action: str, folder: str) -> str:
    """Every other entry stays exactly as it was."""
    others = [entry for entry in path.split(";") if entry.rstrip("\\").casefold() != folder.casefold()] if path else []
    return ";".join([*others, folder] if action == "add" else others)


if __name__ == "__main__" and sys.platform == "win32":
    import winreg

    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            path, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            path, kind = "", winreg.REG_EXPAND_SZ
        winreg.SetValueEx(key, "Path", 0, kind, changed(path, *sys.argv[1:]))
