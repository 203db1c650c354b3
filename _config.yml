title: From Cones to Color Metrics
author: the conemetric contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [.*, _build, dist, out, handout, figures, src, tests, "**.ipynb_checkpoints"]

execute:
  execute_notebooks: inline  # the only mode in which {eval} works
  stderr_output: error
  timeout: 600

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]
  myst_url_schemes: [http, https, mailto, cite]

latex:
  use_jupyterbook_latex: false  # the book is HTML only, and this would forbid a parallel build

bibtex_bibfiles: [book/references.bib]

sphinx:
  extra_extensions: [sphinx_exercise, sphinx-mathjax-offline]
  local_extensions:
    captions: book/_ext
    citations: book/_ext
    course: book/_ext
    downloads: book/_ext
    freshness: book/_ext
    kernels: book/_ext
    launch: book/_ext
    library_reference: book/_ext
    numbering: book/_ext
    one_page: book/_ext
    search: book/_ext
    slides: book/_ext
    theme: book/_ext
  recursive_update: true
  config:
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    autodoc_typehints: none
    add_module_names: false
    bibtex_default_style: plain
    default_role: literal
    html_additional_pages: {search: search.html}
    html_context: {default_mode: auto}
    html_css_files: [book.css]
    html_js_files: [book.js, downloads.js, reading.js]
    html_static_path: [book/_static]
    html_title: From Cones to Color Metrics
    html_theme_options:
      navbar_persistent: []  # or the mobile menu does not open, and search appears twice
    math_eqref_format: Equation {number}
    myst_heading_anchors: 3
    napoleon_use_ivar: true
    napoleon_use_param: false
    napoleon_use_rtype: false
    nb_code_prompt_hide: Hide the code
    nb_code_prompt_show: Show the code
    nb_eval_name_regex: ".*"
    nb_execution_raise_on_error: true  # or a failing cell exits 0
    nb_execution_show_tb: true
    nb_merge_streams: true
    numfig_format: {figure: Figure %s}
    nitpick_ignore_regex: [["py:(class|exc|obj)", "(?!conemetric).*"]]  # types from other libraries
    templates_path: [book/_templates]
    toc_object_entries: false
