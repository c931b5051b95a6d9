own_models:
  target: build
  outputs:
    build:
      type: duckdb
      path: own_models.duckdb
      attach:
        - path: "{{ env_var('COHORTES_RELEASE', 'releases/latest') }}/cohortes.duckdb"
          alias: cohortes
          read_only: true
