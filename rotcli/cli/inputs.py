"""The recipes that a command's arguments stand for."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from rotcli.cli import console

if TYPE_CHECKING:
    from rotcli.recipe import RecipeFile


def read_recipes(arguments: Iterable[str]) -> list[RecipeFile]:
    """Each argument's files, once, with a note for any whose encoding was guessed."""
    from rotcli import recipe

    files = [file for argument in dict.fromkeys(arguments) for file in recipe.read(argument)]
    for notice in (notice for file in files for notice in file.notices):
        console.note(notice)
    return files
