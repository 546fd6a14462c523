"""The options that follow from pointing at a column and giving it a role."""

from dataclasses import replace

from ..options import NO_GROUP, ImportOptions
from .roles import Roles


def column_roles(roles: Roles) -> dict[int, str]:
    """The columns that are in use, each with the option that names it."""
    found = dict.fromkeys(roles.groups, "group")
    found |= dict.fromkeys(roles.built.columns if roles.built else (), "x")
    for pair in roles.pairs:
        found |= {c: role for role, c in pair._asdict().items() if c is not None and c >= 0}
    return found


def with_role(
    options: ImportOptions, roles: Roles | None, column: int, role: str, more: bool = False
) -> ImportOptions:
    """`roles` are what the options give now. With `more`, the column joins others in its role.

    x and y change places if one is given the other's column. Other roles end at a second pick.
    """
    now = _numbers(options) if roles is None else _columns(roles, column)
    new = {key: [c for c in columns if c != column] for key, columns in now.items()}
    more = more and role in ("y", "group")
    if column not in now[role] or (role in ("x", "y") and not (more and new[role])):
        new[role] = [*new[role], column] if more else [column]
    for one, other in ("xy", "yx"):
        if role == one and now[other] == [column] and not more:
            new[other] = now[one][:1]
    x, y, sigma, group = (tuple(str(c + 1) for c in columns) for columns in new.values())
    if role == "group":  # x and y may have been guessed for want of the names
        x, y = (x if options.x else ()), (y if options.y else ())
        group = group or (NO_GROUP,)
    elif not options.group or options.group == (NO_GROUP,):
        group = options.group
    return replace(options, x=next(iter(x), None), y=y, sigma=next(iter(sigma), None), group=group)


def _columns(roles: Roles, column: int) -> dict[str, list[int]]:
    """Of curves side by side, only those with the nearest x count."""
    x = max((pair.x for pair in roles.pairs if pair.x <= column), default=roles.pairs[0].x)
    pairs = [pair for pair in roles.pairs if pair.x == x]
    return {
        "x": [] if roles.built else [x],
        "y": [pair.y for pair in pairs],
        "sigma": [pair.sigma for pair in pairs[:1] if pair.sigma is not None],
        "group": list(roles.groups),
    }


def _numbers(options: ImportOptions) -> dict[str, list[int]]:
    """What was picked before, where that gives no curve."""
    given = {"x": [options.x], "y": options.y, "sigma": [options.sigma], "group": options.group}
    return {
        role: [int(name) - 1 for name in names if name and name.isdecimal()]
        for role, names in given.items()
    }
