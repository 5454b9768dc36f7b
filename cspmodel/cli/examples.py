"""`cspmodel examples`."""

from pathlib import Path

import click

from cspmodel.cli.output import json_option, print_json
from satcore.errors import InputError, did_you_mean


def bundled_models() -> dict[str, Path]:
    package = Path(__file__).resolve().parent.parent
    # A wheel carries the models inside the package, and a checkout keeps them beside it.
    folder = package / "models" if (package / "models").is_dir() else package.parent / "models"
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}


def _summary(path: Path) -> dict[str, str]:
    import yaml

    document = yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader)
    description = " ".join(document.get("description", "").split())
    return {"name": path.stem, "description": description, "path": str(path)}


@click.command()
@click.argument("name", required=False)
@json_option
def command(name: str | None, as_json: bool) -> None:
    """List the bundled models, or print one.

    \b
        cspmodel examples queens > queens.yaml
        cspmodel examples queens | cspmodel solve - -p n=12
    """
    models = bundled_models()
    if name is not None:
        _print_model(models, name.removesuffix(".yaml").replace("-", "_").lower(), as_json)
    elif as_json:
        print_json({"examples": list(map(_summary, models.values()))})
    else:
        width = max(map(len, models))
        for summary in map(_summary, models.values()):
            print(f"{summary['name']:<{width}}  {summary['description']}")


def _print_model(models: dict[str, Path], name: str, as_json: bool) -> None:
    if name not in models:
        advice = did_you_mean(name, models) or "; `cspmodel examples` lists them"
        raise InputError(f"there is no example {name!r}{advice}")
    if as_json:
        print_json(_summary(models[name]) | {"text": models[name].read_text(encoding="utf-8")})
    else:
        click.echo(models[name].read_bytes(), nl=False)
