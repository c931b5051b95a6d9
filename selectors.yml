selectors:
  - name: full
    description: Everything that a release needs.
    definition:
      union:
        - "fqn:*"
        - exclude: ["tag:on_request", "test_type:unit"]
  - name: summary
    description: The same, without the large tables and their tests.
    definition:
      union:
        - "fqn:*"
        - exclude: ["tag:on_request", "test_type:unit", "tag:large+"]
