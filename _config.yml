title: Unconstrained Minimization
author: The mcopt authors
copyright: "2026"
only_build_toc_files: true

# Set url to where the project is published. Launch buttons for Binder and Colab, and the
# install cell of the downloadable notebooks, follow from it and are absent while it is empty.
repository:
  url: ""
  branch: main
  path_to_book: book

execute:
  execute_notebooks: inline # lets prose quote computed numbers with the eval role
  timeout: 300
  stderr_output: warn

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

latex:
  latex_engine: xelatex
  latex_documents:
    targetname: mcopt.tex

bibtex_bibfiles: [references.bib]

sphinx:
  recursive_update: true
  local_extensions:
    coursebook: book/_ext
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx_proof
    - sphinx-mathjax-offline
  config:
    language: en
    project: mcopt
    bibtex_default_style: plain
    bibtex_reference_style: author_year
    autodoc_typehints: none
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    myst_heading_anchors: 3
    nb_eval_name_regex: ".+"
    nb_execution_show_tb: true # a failing cell is a warning with its traceback, and fails -W
    nb_merge_streams: true
    nb_render_markdown_format: myst
    nb_code_prompt_show: Show the {type}
    nb_code_prompt_hide: Hide the {type}
    html_domain_indices: false
    html_use_index: false
    jblatex_load_imgconverter: false
    jblatex_show_tocs: false
    html_copy_source: false
    html_theme_options:
      navbar_persistent: []
      use_fullscreen_button: false
      use_download_button: false
      pygments_light_style: a11y-high-contrast-light
      pygments_dark_style: a11y-high-contrast-dark
