name: gate

on: [push, pull_request]

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      # highway-verify is on no package index, so never install it by name. Set this repository
      # variable to your copy: git+URL@COMMIT, or the path of a wheel kept in the repository.
      - name: Install highway-verify
        env:
          SOURCE: ${{ vars.HIGHWAY_VERIFY_SOURCE }}
        run: pip install "${SOURCE:?set the repository variable HIGHWAY_VERIFY_SOURCE}"
      - run: highway-verify gate --junit gate.xml
      - run: pytest
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: gate
          path: |
            gate.xml
            highway-verify-failures/
