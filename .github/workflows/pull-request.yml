name: Pull request

on: pull_request

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  physics-and-speed:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 30
    steps:
      # Without git, the checkout would be an archive with no history to compare against.
      - name: Install git
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2
      - name: Build
        id: build
        run: |
          git config --global --add safe.directory "$PWD"
          ./run build
      - name: Gate
        run: ./run verify --out results/verify
      # HEAD is the merge of the pull request, so its first parent is the target branch.
      - name: Compare with the target branch
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        run: ./run compare HEAD^1 --out results/compare
      - name: Show the comparison
        if: ${{ !cancelled() && hashFiles('results/compare/*.md') != '' }}
        run: cat results/compare/*.md >> "$GITHUB_STEP_SUMMARY"
      - name: Keep the reports
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: reports
          path: results
