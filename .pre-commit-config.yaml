# The quick part of `make lint`, with the tools that it has put in .venv.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix
        language: system
        types_or: [python, pyi]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format
        language: system
        types_or: [python, pyi]
      - id: cython-lint
        name: cython-lint
        entry: sh -c 'PATH=.venv/bin:$PATH cython-lint "$@"' -- # it runs pycodestyle by name
        language: system
        files: \.(pyx|pxd)$
