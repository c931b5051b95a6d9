cohortes:
  # Under this name, the project reads the files that the command has loaded, and not the vars.
  target: standalone
  outputs:
    standalone:
      type: duckdb
      # Relative, so that dbt's parse cache holds for every working folder.
      path: cohortes.duckdb
      threads: 2
      # Under plain `dbt build`, it reads $COHORTES_DATASET or the sample into the sources.
      plugins: [{module: cohortes.loading.dbt_plugin}]
      config_options:
        autoinstall_known_extensions: false
        autoload_known_extensions: false
        # One thread a query: parallel sums differ in their last bits from run to run.
        threads: 1
        # Results hardly compress, and trying takes longer than computing them.
        disabled_compression_methods: alp,alprd,chimp,patas,fsst
        checkpoint_threshold: 1GB
