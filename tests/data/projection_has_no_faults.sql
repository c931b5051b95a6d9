-- Bad input that only this model can find. The command reads these rows, and exits with 2.
{{ config(tags=['gate']) }}

{{ no_faults("select fault from %s where part = 'faults'" % ref('cohortes', 'projection')) }}
