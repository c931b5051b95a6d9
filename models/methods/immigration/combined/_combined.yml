models:
  - name: immigration__combined
    description: The recent pattern of immigration, at the level of the combined forecast of net migration.
