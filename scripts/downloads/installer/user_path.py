"""`user_path.py add|remove FOLDER` changes the user's PATH on Windows.

The installer runs this, as NSIS cuts a text short at 1,024 characters, and a PATH may be longer.
"""

import ntpath
import sys


def without(path: str, folder: str) -> str:
    """Every other entry stays exactly as it is written."""
    return ";".join(entry for entry in path.split(";") if _plain(entry) != _plain(folder))


def including(path: str, folder: str) -> str:
    if without(path, folder) != path:
        return path
    if not path:
        return folder
    return f"{path}{folder};" if path.endswith(";") else f"{path};{folder}"


def _plain(entry: str) -> str:
    return ntpath.normcase(entry.strip('"')).rstrip("\\")


if __name__ == "__main__" and sys.platform == "win32":
    import winreg

    change = {"add": including, "remove": without}[sys.argv[1]]
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            before, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            before, kind = "", winreg.REG_EXPAND_SZ
        if after := change(before, sys.argv[2]):
            winreg.SetValueEx(key, "Path", 0, kind, after)
        elif before:
            winreg.DeleteValue(key, "Path")
