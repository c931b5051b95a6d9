{% set cells = ref('observed_cells') %}
{{ counts_at_every_level(cells, '(%s)' % counts_of_parents(cells)) }}
