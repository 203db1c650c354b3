# Publishes the book. In the repository's settings, set Pages > Source to "GitHub Actions".
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
      - run: make test pdf  # the runner has Chrome
        env:
          BOOK_REPOSITORY: ${{ github.server_url }}/${{ github.repository }}
      # Only a copy that is opened from disk loads these.
      - run: rm -r _build/html/_from_disk
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  # Colab opens only what is in a repository. This replaces the branch that its buttons point to.
  colab:
    needs: deploy
    runs-on: ubuntu-latest
    permissions:
      actions: read
      contents: write
    steps:
      - uses: actions/checkout@v6
      - name: Push the downloadable notebooks to their own branch
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh run download "$GITHUB_RUN_ID" --name github-pages --dir "$RUNNER_TEMP"
          tar -xf "$RUNNER_TEMP/artifact.tar" -C "$RUNNER_TEMP" ./_sources/notebooks
          git switch --orphan built-notebooks
          cp "$RUNNER_TEMP"/_sources/notebooks/*.ipynb .
          git add -- *.ipynb
          git -c user.name="github-actions[bot]" \
            -c user.email="github-actions[bot]@users.noreply.github.com" \
            commit -m "Build the notebooks from $GITHUB_SHA"
          git push --force origin built-notebooks
