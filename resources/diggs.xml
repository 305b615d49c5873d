<?xml version="1.0" encoding="UTF-8"?>
{# The layout of a DIGGS export, filled by benchapp/exchange/diggs.py. The schema fixes the order of elements. #}
{% macro at(id, place, depth) %}
<PointLocation gml:id="{{ id }}" srsName="#depth-{{ document.places[place] }}" srsDimension="1"><gml:pos>{{ depth }}</gml:pos></PointLocation>
{%- endmacro %}
{% macro of_project(place) %}
<projectRef xlink:href="#project-{{ projects[place.project] }}"/>
{%- endmacro %}
<Diggs gml:id="benchapp-export" xmlns="http://diggsml.org/schemas/3" xmlns:gml="http://www.opengis.net/gml/3.2"
  xmlns:glr="http://www.opengis.net/gml/3.3/lr" xmlns:xlink="http://www.w3.org/1999/xlink">
  <documentInformation>
    <DocumentInformation gml:id="document">
      <creationDate>{{ today }}</creationDate>
      {% if delivery.lab %}
      <author><BusinessAssociate gml:id="lab"><gml:name>{{ delivery.lab }}</gml:name></BusinessAssociate></author>
      {% endif %}
      <sourceSoftware>
        <SoftwareApplication gml:id="software"><gml:name>benchapp</gml:name><version>{{ version }}</version></SoftwareApplication>
      </sourceSoftware>
      {% if delivery.recipient %}
      <destination>{{ delivery.recipient }}</destination>
      {% endif %}
    </DocumentInformation>
  </documentInformation>
  {% for project, n in projects.items() %}
  <project>
    <Project gml:id="project-{{ n }}">
      {% if document.projects[project] %}
      <gml:description>{{ document.projects[project] }}</gml:description>
      {% endif %}
      <gml:name>{{ project }}</gml:name>
    </Project>
  </project>
  {% endfor %}
  {% for place, n in document.places.items() %}
  <samplingFeature>
    <Borehole gml:id="boring-{{ n }}">
      <gml:name>{{ place.name }}</gml:name>
      <investigationTarget>Natural Ground</investigationTarget>
      {{ of_project(place) }}
      {# A lab is not told where a boring is. The geometry is left empty, never made up. #}
      <referencePoint/>
      <centerLine><LinearExtent gml:id="line-{{ n }}" srsName="urn:ogc:def:nil:OGC::unknown" srsDimension="3"><gml:posList/></LinearExtent></centerLine>
      <linearReferencing>
        <LinearSpatialReferenceSystem gml:id="depth-{{ n }}">
          <gml:identifier codeSpace="benchapp">depth-{{ n }}</gml:identifier>
          <glr:linearElement xlink:href="#line-{{ n }}"/>
          <lrm xlink:href="https://diggsml.org/def/crs/DIGGS/0.1/lrm.xml#md_m"/>
        </LinearSpatialReferenceSystem>
      </linearReferencing>
    </Borehole>
  </samplingFeature>
  {% endfor %}
  {% for sample, n in document.samples.items() %}
  <samplingActivity>
    <SamplingActivity gml:id="sampling-{{ n }}">
      <investigationTarget>Natural Ground</investigationTarget>
      {{ of_project(sample.place) }}
      <samplingFeatureRef xlink:href="#boring-{{ document.places[sample.place] }}"/>
      <samplingLocation>{{ at("sampling-%d-at" % n, sample.place, sample.depth) }}</samplingLocation>
      <activityType>collect</activityType>
      <sampleProduced>
        <SampleProduced gml:id="produced-{{ n }}"><location>{{ at("produced-%d-at" % n, sample.place, sample.depth) }}</location></SampleProduced>
      </sampleProduced>
    </SamplingActivity>
  </samplingActivity>
  {% endfor %}
  {% for sample, n in document.samples.items() %}
  <sample>
    <Sample gml:id="sample-{{ n }}">
      <gml:name>{{ sample.name or sample.client_id or "%s at %s m" % (sample.place.name, sample.depth) }}</gml:name>
      {% if sample.client_id %}
      <internalIdentifier codeSpace="client">{{ sample.client_id }}</internalIdentifier>
      {% endif %}
      {{ of_project(sample.place) }}
      <samplingActivityRef xlink:href="#sampling-{{ n }}"/>
      <sampleProducedRef xlink:href="#produced-{{ n }}"/>
      {% if sample.kind %}
      <type>{{ sample.kind }}</type>
      {% endif %}
    </Sample>
  </sample>
  {% endfor %}
  {% for test in tests %}
  {% set id = "test-" ~ test.id %}
  <measurement>
    <Test gml:id="{{ id }}">
      <gml:name>{{ test.id }}</gml:name>
      <status>{{ test.status }}</status>
      {% for remark in test.remarks %}
      <remark><Remark><content>{{ remark }}</content></Remark></remark>
      {% endfor %}
      <investigationTarget>{{ "Material Sample" if test.sample else "Natural Ground" }}</investigationTarget>
      {{ of_project(test.place) }}
      <samplingFeatureRef xlink:href="#boring-{{ document.places[test.place] }}"/>
      {% if test.sample %}
      <sampleRef xlink:href="#sample-{{ document.samples[test.sample] }}"/>
      {% endif %}
      {% for name, value, unit in ([("specimen", test.specimen, none)] if test.specimen else []) + test.others %}
      <otherMeasurementProperty>
        <Parameter>
          <parameterName>{{ name }}</parameterName>
          <parameterValue>{{ value }}</parameterValue>
          {% if unit %}
          <parameterUnits>{{ unit }}</parameterUnits>
          {% endif %}
        </Parameter>
      </otherMeasurementProperty>
      {% endfor %}
      <outcome>
        <TestResult gml:id="{{ id }}-result">
          <location>{{ at(id ~ "-at", test.place, test.depth) }}</location>
          <results>
            <ResultSet>
              <parameters>
                <PropertyParameters gml:id="{{ id }}-properties">
                  <properties>
                    {# A minimum density alone has no property, and a result must have one. #}
                    {% for name, value, unit in test.properties or [("relative_density", none, none)] %}
                    <Property gml:id="{{ id }}-{{ name }}" index="{{ loop.index }}">
                      <propertyName>{{ name }}{{ " (%s)" % unit if unit }}</propertyName>
                      <typeData>double</typeData>
                      <propertyClass codeSpace="https://diggsml.org/def/codes/DIGGS/0.1/properties.xml#{{ name }}">{{ name }}</propertyClass>
                      {# The dictionary allows a relative density no unit, so only its name says that it is in %. #}
                      {% if unit and name != "relative_density" %}
                      <uom>{{ unit }}</uom>
                      {% endif %}
                      {% if value is none %}
                      <nullValue reason="inapplicable">NaN</nullValue>
                      {% endif %}
                    </Property>
                    {% endfor %}
                  </properties>
                </PropertyParameters>
              </parameters>
              <dataValues cs="," ts=" " decimal=".">{{ test.properties | join(",", attribute="value") or "NaN" }}</dataValues>
            </ResultSet>
          </results>
        </TestResult>
      </outcome>
      <procedure>
        <{{ test.procedure }} gml:id="{{ id }}-procedure">
          <testProcedureMethod><Specification gml:id="{{ id }}-standard"><gml:name>{{ test.standard }}</gml:name></Specification></testProcedureMethod>
          {% for tag, value in test.limits.items() %}
          <{{ tag }} uom="Mg/m3">{{ value }}</{{ tag }}>
          {% endfor %}
        </{{ test.procedure }}>
      </procedure>
    </Test>
  </measurement>
  {% endfor %}
</Diggs>
