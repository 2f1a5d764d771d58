format: jb-book
root: book/index
parts:
  # A part's opener has a list of its own, so that it takes no chapter number.
  - caption: Foundations
    chapters:
      - file: book/foundations/foundations
  - numbered: 1
    chapters:
      - file: book/foundations/ecg
      - file: book/foundations/rhythms
      - file: book/foundations/noise
      - file: book/foundations/time_frequency
      - file: book/foundations/multiresolution
      - file: book/foundations/filter_bank
      - file: book/foundations/families
      - file: book/foundations/shrinkage
      - file: book/foundations/entropy
      - file: book/foundations/measuring
  - caption: The four papers
    chapters:
      - file: book/papers/papers
  - numbered: 1
    chapters:
      - file: book/papers/he2015
        title: He et al. (2015)
        sections:
          - file: book/papers/he2015_replication
            title: The replication
      - file: book/papers/georgieva2013
        title: Georgieva-Tsaneva and Tcheshmedjiev (2013)
        sections:
          - file: book/papers/georgieva2013_replication
            title: The replication
      - file: book/papers/murthy2015
        title: Murthy and Meenakshi (2015)
        sections:
          - file: book/papers/murthy2015_replication
            title: The replication
      - file: book/papers/chen2013
        title: Chen et al. (2013)
        sections:
          - file: book/papers/chen2013_replication
            title: The replication
      - file: book/papers/scoreboard
  - caption: Beyond the papers
    chapters:
      - file: book/beyond/beyond
  - numbered: 1
    chapters:
      - file: book/beyond/estimators
      - file: book/beyond/invariant
      - file: book/beyond/nonlocal_means
      - file: book/beyond/beats
      - file: book/beyond/waves
      - file: book/beyond/auto
      - file: book/beyond/quality
      - file: book/beyond/speed
      - file: book/beyond/leaderboard
      - file: book/beyond/own_ecg
  - caption: Teaching
    chapters:
      - file: book/teaching/course
      - file: book/teaching/project
      - file: book/teaching/glossary
  - caption: Reference
    chapters:
      - file: book/reference/running
      - file: book/reference/files
      - file: book/reference/reproducing
      - file: book/reference/api
      - file: book/reference/upgrading
      - file: book/reference/equations
      - file: book/reference/bibliography
