format: jb-book
root: book/index
parts:
  - caption: Foundations
    chapters:
      - file: book/ecg
      - file: book/filter_bank
      - file: book/shrinkage
      - file: book/entropy
      - file: book/measuring
  - caption: The four papers
    chapters:
      - file: book/he2015
        title: He et al. (2015)
      - file: book/georgieva2013
        title: Georgieva-Tsaneva and Tcheshmedjiev (2013)
      - file: book/murthy2015
        title: Murthy and Meenakshi (2015)
      - file: book/chen2013
        title: Chen et al. (2013)
      - file: book/scoreboard
  - caption: Beyond the papers
    chapters:
      - file: book/estimators
      - file: book/invariant
      - file: book/nonlocal_means
      - file: book/auto
      - file: book/quality
      - file: book/speed
      - file: book/leaderboard
      - file: book/own_ecg
  - caption: Teaching
    chapters:
      - file: book/course
      - file: book/glossary
  - caption: Reference
    chapters:
      - file: book/running
      - file: book/files
      - file: book/api
      - file: book/equations
      - file: book/bibliography
