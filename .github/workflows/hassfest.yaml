name: hassfest

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  hassfest:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # hassfest would take the benchmarks' helper for a second integration.
      - run: rm -r benchmarks
      - uses: home-assistant/actions/hassfest@master
