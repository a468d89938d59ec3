"""The packaged case files."""

from importlib import resources

from bondline.errors import pick

__all__: list[str] = []

TEMPLATE = "template"


def example_names() -> list[str]:
    return sorted(
        file.name.removesuffix(".toml") for file in resources.files(__name__).iterdir() if file.name.endswith(".toml")
    )


def example_text(name: str) -> str:
    return (
        resources.files(__name__).joinpath(f"{pick(name, example_names(), 'example')}.toml").read_text(encoding="utf-8")
    )
