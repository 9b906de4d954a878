name: Marketplace

on:
  push:
    branches: [main]
  pull_request:

permissions: {}

jobs:
  # The Marketplace lists the catalog that HACS began, whose check keeps that name. It looks at what
  # only GitHub knows, such as topics; tests/test_marketplace.py runs the Marketplace's own checks.
  catalog:
    runs-on: ubuntu-latest
    steps:
      - uses: hacs/action@main
        with:
          category: integration
