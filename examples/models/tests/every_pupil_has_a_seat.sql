select * from {{ ref('primary_classrooms') }}
cross join {{ ref('primary_school') }}
where classrooms * pupils_a_room < pupils
