{{ with_brass_regions(ref('lee_carter_nation'), ref('constant_brass_lines')) }}
