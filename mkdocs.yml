site_name: Bondline
strict: true
use_directory_urls: false # so that the site also works from a folder
hooks: [scripts/site_hooks.py]

theme:
  name: material
  font: false
  features: [navigation.sections, content.code.copy]

markdown_extensions:
  - pymdownx.superfences
  - pymdownx.arithmatex: { generic: true }

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            show_root_heading: true
            show_source: false
            show_bases: false
            filters: ["!^_"]
            inherited_members: false
            separate_signature: true

validation:
  omitted_files: warn
  anchors: warn

nav:
  - Getting started: [index.md, tutorial.md, upgrading.md]
  - For an engineer: [compare.md, failure.md, service.md, sweeps.md, viewer.md]
  - For an author of a formula: [your-formula.md, accuracy-map.md, converge.md, debond.md, own-term.md]
  - For a laboratory: [your-test.md, tables.md]
  - Reference: [case-format.md, commands.md, python.md, api.md, performance.md, architecture.md]
  - Theory and validation:
      [theory.md, formulas.md, calibrated.md, three-d.md, bond-law.md, cracking.md, validation.md, papers.md]
