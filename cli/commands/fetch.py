from typing import Annotated

from typer import Argument, Option

from pokerdojo.bots.strategies.cepheus import download
from pokerdojo.bots.strategies.cepheus.preflop_table import PUBLISHED_AT, default_table, installed_table
from pokerdojo.cli import options
from pokerdojo.cli.display.terminal import print_json, say
from pokerdojo.runtime.errors import InputError, unknown_name
from pokerdojo.runtime.files.writing import refuse_overwrite


def command(
    name: Annotated[str, Argument(help="`cepheus`: the pre-flop table that the University of Alberta published.")],
    source: Annotated[
        str | None,
        Option("--from", metavar="PLACE", help="Another address or a folder that has the same eight files."),
    ] = None,
    overwrite: Annotated[bool, Option("--overwrite", help="Replace a different table that is installed.")] = False,
    as_json: options.JsonOption = False,
) -> None:
    """Download Cepheus's pre-flop table, which has no licence and so cannot ship."""
    if name.lower() != "cepheus":
        raise InputError(unknown_name("download", name, ["cepheus"]))
    folder, source = installed_table(), download.DEFAULT_SOURCE if source is None else source
    is_new = not download.is_published_table(folder)
    origin = f"The University of Alberta published this table at {PUBLISHED_AT}, and states no licence for it."
    say(f"{origin} The GitHub repository {download.REPOSITORY} has a copy.", errors=as_json)
    if is_new:
        if not overwrite:
            refuse_overwrite(folder, "it is not the published table, so pass --overwrite to replace it")
        say(f"Fetching {len(download.SHA256)} files from {source}", errors=as_json)
        download.install(download.fetch_files(source), folder)
    if as_json:
        print_json({"folder": str(folder), "source": source if is_new else None, "sha256": download.SHA256})
    else:
        state = "is now in" if is_new else "was already in"
        say(f"Every file has the right SHA-256. The table {state} {folder}, and `cepheus` plays from it.", "bold")
    if (in_use := default_table()) != folder:
        say(f"warning: POKERDOJO_CEPHEUS names {in_use}, which is used until you unset it", errors=True)
