models:
  - name: emigration__combined
    description: The recent pattern of emigration, at the level of the combined forecast of net migration.
