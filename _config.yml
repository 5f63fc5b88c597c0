title: trophiclab
author: The trophiclab developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "_build", "dist", "node_modules", "tests", "trophiclab", "**.ipynb_checkpoints", "notebooks/assignments", "book/slides"]

execute:
  execute_notebooks: cache  # book/_ext/execution.py says what is executed, and when
  timeout: -1

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

html:
  use_multitoc_numbering: false

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents: {targetname: trophiclab.tex}

sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
  local_extensions:
    accessibility: book/_ext
    api_links: book/_ext
    api_summary: book/_ext
    execution: book/_ext
    laboratory: book/_ext
    no_thebe: book/_ext
    printing: book/_ext
    publishing: book/_ext
    questions: book/_ext
    scorecard: book/_ext
    solutions: book/_ext
  config:
    html_title: trophiclab
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [enlarge.js, labels.js]
    html_theme_options:
      navbar_persistent: []
    myst_heading_anchors: 3
    nb_render_markdown_format: myst
    nb_merge_streams: true
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_use_rtype: false
    napoleon_use_param: false
    napoleon_attr_annotations: false
