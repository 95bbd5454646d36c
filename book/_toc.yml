format: jb-book
root: index
parts:
  - caption: Foundations
    numbered: 2
    chapters:
      - file: 01-minima
        sections: [file: exercises/01-minima]
      - file: 02-step-sizes
        sections: [file: exercises/02-step-sizes]
  - caption: Values and gradients
    numbered: 2
    chapters:
      - file: 03-function-values
        sections: [file: exercises/03-function-values]
      - file: 04-steepest-descent
        sections: [file: exercises/04-steepest-descent]
      - file: 05-conjugate-gradients
        sections: [file: exercises/05-conjugate-gradients]
  - caption: Newton and quasi-Newton
    numbered: 2
    chapters:
      - file: 06-newton
        sections: [file: exercises/06-newton]
      - file: 07-modified-hessians
        sections: [file: exercises/07-modified-hessians]
      - file: 08-quasi-newton
        sections: [file: exercises/08-quasi-newton]
      - file: 09-goldstein-price
        sections: [file: exercises/09-goldstein-price]
  - caption: Trust regions
    numbered: 2
    chapters:
      - file: 10-trust-regions
        sections: [file: exercises/10-trust-regions]
      - file: 11-hebden
        sections: [file: exercises/11-hebden]
  - caption: Leaving saddles
    numbered: 2
    chapters:
      - file: 12-negative-curvature
        sections: [file: exercises/12-negative-curvature]
      - file: 13-curvilinear-search
        sections: [file: exercises/13-curvilinear-search]
  - caption: Practice
    numbered: 2
    chapters:
      - file: 14-choosing-a-method
        sections: [file: exercises/14-choosing-a-method]
  - caption: Appendices
    chapters:
      - file: notation
      - file: tables
      - file: reference
      - file: instructors
      - file: code-layout
      - file: bibliography
