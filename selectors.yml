# The command adds the selector `chosen_methods`: one of these, less the methods that no scenario
# chose and the past that an earlier build has left.
selectors:
  - name: full
    description: Everything that a release needs.
    definition:
      union:
        - "fqn:*"
        - exclude:
            - "tag:on_request"
            - intersection: ["test_type:unit", "package:cohortes"]
  - name: summary
    description: The same, without the large tables, and with the keys of what it publishes alone.
    definition:
      union:
        - "fqn:*"
        - exclude:
            - "tag:on_request"
            - intersection: ["test_type:unit", "package:cohortes"]
            - "tag:large+"
            - intersection: ["test_type:generic", "package:cohortes", "tag:detailed"]
