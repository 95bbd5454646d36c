"""``mcopt assign`` and ``mcopt grade``, built on nbgrader's folders, preprocessors and gradebook.

A submission passes through these modules in order: ``inbox`` finds it, ``identify`` says whose it
is, ``filing`` keeps a copy, ``pieces`` and ``rebuild`` set its code in a trusted notebook,
``execute`` runs that, ``scoring`` has nbgrader score it, and ``report`` writes it up. ``grade``
drives them. This file imports nothing, because every grading kernel loads ``guard`` through it.
"""
