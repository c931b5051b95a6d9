-- Bad rows in the models and seeds that another project's vars name.
{{ config(enabled=target.name != 'standalone', store_failures=true, schema='cohortes_input') }}

{{ no_faults('select unnest(faults) as fault from ' ~ ref('cohortes', 'checked_user_tables')) }}
